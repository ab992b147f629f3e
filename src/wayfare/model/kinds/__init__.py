"""Sources that are more than links: feeds, projects, courses, points alone and benchmarks."""
