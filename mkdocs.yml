site_name: Wayfare
theme:
  name: mkdocs
  highlightjs: false # it would be loaded from the internet
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Start: index.md
  - Questions:
      - Cheapest route: guides/route.md
      - Round trip: guides/circuit.md
      - Tour: guides/tour.md
      - Hours, loads and vehicles: guides/hours.md
      - Coordinates: guides/coordinates.md
      - Streets: guides/streets.md
      - Timetables: guides/timetables.md
      - GTFS: guides/gtfs.md
      - Longest trip: guides/longest.md
      - Project schedule: guides/projects.md
      - Curriculum: guides/curriculum.md
      - Contest formats: contests.md
  - Using it:
      - Your own data: data.md
      - How a table is read: tables.md
      - Measures, units and changes: measures.md
      - Answers to pass on: answers.md
      - Public formats: formats.md
      - GIS layers: layers.md
      - The page and pictures: page.md
      - Costs that change: changing-costs.md
      - Scaling out: scaling.md
      - Limits: limits.md
  - Reference:
      - Python: reference/python.md
      - Command line: reference/command-line.md
      - HTTP: reference/http.md
      - Saved networks: saved-networks.md
  - About:
      - Benchmarks: benchmarks.md
      - Other tools: comparison.md
      - Contributing: contributing.md
      - Algorithms: algorithms.md
