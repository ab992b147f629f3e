"""OSRM, Valhalla and OSMnx on one extract. This file runs by itself, in the Python that has their wheels.

It takes the name of a task and a working folder, in which `job.json` has the extract and the points, and writes
`answer.json` there. Points are pairs of longitude and latitude. A first route answers in km, the rest in minutes.
"""

import json
import re
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path

REPEATS = 3


def best_of(call, repeats=REPEATS):
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        answer = call()
        times.append(time.perf_counter() - started)
    return min(times), answer


def run_quietly(*command):
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def osrm_prepare(job, folder):
    import osrm

    package = Path(osrm.__file__).parent
    extract = shutil.copyfile(job["extract"], folder / "map.osm.pbf")

    def prepare():
        run_quietly(package / "bin/osrm-extract", "-p", package / "share/profiles/car.lua", extract)
        run_quietly(package / "bin/osrm-contract", folder / "map.osrm")

    return best_of(prepare, repeats=1)


def open_osrm(folder):
    import osrm

    return osrm, osrm.OSRM(storage_config=str(folder / "map.osrm"), algorithm="CH", use_shared_memory=False)


def osrm_routes(job, folder):
    """Without geometry, steps or hints, which is its quickest call."""
    osrm, router = open_osrm(folder)

    def minutes(pair):
        asked = osrm.RouteParameters(coordinates=list(map(tuple, pair)), overview="false", generate_hints=False)
        return router.Route(asked)["routes"][0]["duration"] / 60

    seconds, answer = best_of(lambda: [minutes(pair) for pair in job["pairs"]])
    return seconds / len(job["pairs"]), answer


def osrm_matrix(job, folder):
    """The answer stays in OSRM's own objects while the clock runs."""
    osrm, router = open_osrm(folder)
    points = list(map(tuple, job["points"]))
    asked = osrm.TableParameters(coordinates=points, annotations=["duration"], generate_hints=False)
    seconds, table = best_of(lambda: router.Table(asked))
    return seconds, [None if cell is None else cell / 60 for cell in table["durations"][0]]


def valhalla_first_route(job, folder):
    import valhalla

    builder = Path(valhalla.__file__).parent / "bin/valhalla_build_tiles"
    tiles, settings = folder / "tiles", folder / "valhalla.json"
    shutil.rmtree(tiles, ignore_errors=True)
    tiles.mkdir()
    config = valhalla.get_config(tile_extract="", tile_dir=tiles)
    config["mjolnir"] |= {"include_bicycle": False, "include_pedestrian": False}
    settings.write_text(json.dumps(config))
    locations = [{"lon": lon, "lat": lat} for lon, lat in job["pairs"][0]]

    def first_route():
        run_quietly(builder, "-c", settings, job["extract"])
        reply = valhalla.Actor(config).route({"locations": locations, "costing": "auto", "directions_type": "none"})
        return reply["trip"]["summary"]["length"]

    return best_of(first_route, repeats=1)


def osmnx_first_route(job, _folder):
    """OSMnx reads only XML, and has no profiles for a file. So it is given the car's roads alone, as XML."""
    import osmnx

    def first_route():
        graph = osmnx.add_edge_travel_times(osmnx.add_edge_speeds(osmnx.graph_from_xml(job["roads"]), fallback=30))
        ends = osmnx.nearest_nodes(graph, *zip(*job["pairs"][0], strict=True))
        path = osmnx.shortest_path(graph, *ends, weight="travel_time")
        return osmnx.routing.route_to_gdf(graph, path, weight="travel_time")["length"].sum() / 1000

    return best_of(first_route, repeats=1)


TASKS = {
    task.__name__: task for task in (osrm_prepare, osrm_routes, osrm_matrix, valhalla_first_route, osmnx_first_route)
}


def peak_megabytes():
    """Of this process or a child. On Linux, `ru_maxrss` of this process would include the one that started it."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    if sys.platform != "linux":
        return max(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, children) / 2**20
    own = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    return max(own, children) / 2**10


def main(task, folder):
    seconds, answer = TASKS[task](json.loads((folder / "job.json").read_text()), folder)
    (folder / "answer.json").write_text(json.dumps([seconds, answer, peak_megabytes()]))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
