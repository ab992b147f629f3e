"""The table of options. Where one name means different things to different questions, it has a row for each."""

from functools import cache

from wayfare.options.option import NEEDED, Kind, Option

BETWEEN_TWO_PLACES = ("route", "alternatives", "trade_off")
WITH_LIMITS = (*BETWEEN_TWO_PLACES, "circuit")
ON_A_NETWORK = (*WITH_LIMITS, "tour", "longest", "reach", "matrix", "batch")
ON_THE_CLOCK = ("route", "trade_off", "circuit", "reach", "matrix", "batch")
READING_A_TABLE = ("read", "read_courses", "curriculum", "batch")
PRINTING = ("route", "circuit", "tour", "longest", "curriculum", "matrix", "batch", "reach", "info")
PROFILES = ("car", "bike", "foot")

# fmt: off
_WHAT_TO_ASK = (
    Option("net", Kind.OBJECT, "The network, as `wayfare.read` returns it.", (*ON_A_NETWORK, "prepare"), NEEDED),
    Option("origin", Kind.PLACE, "Where the trip starts.", BETWEEN_TWO_PLACES, NEEDED,
           positional=True, metavar="FROM", label="From"),
    Option("destination", Kind.PLACE, "Where the trip ends.", BETWEEN_TWO_PLACES, NEEDED,
           positional=True, metavar="TO", label="To"),
    Option("against", Kind.MEASURES, "List every route that no other beats on both the cost and these measures. With "
           "{depart}, one may be arrival.",
           ("trade_off",), NEEDED, flags=("--trade-off",), label="Against"),
    Option("via", Kind.PLACES, "Places to pass through, in order.", ("route", "trade_off"), (), label="Via, in order"),
    Option("k", Kind.COUNT, "List the cheapest routes, this many at most.", ("alternatives",), 5,
           least=1, flags=("--alternatives",), metavar="K", label="How many"),
    Option("max_overlap", Kind.SHARE, "The most of an alternative's link costs that a later one may share, 0 to 1.",
           ("alternatives",), otherwise="1", label="Most overlap, 0 to 1"),
    Option("tolerance", Kind.SHARE,
           "Thin out a trade-off. With 0.01, each route left out has a listed one that costs no more and is at most 1% "
           "worse in the other measures.", ("trade_off",), 0),

    Option("home", Kind.PLACE, "Where the round trip starts and ends.", ("circuit",), NEEDED,
           positional=True, label="Home"),
    Option("stops", Kind.PLACES, "The places to visit, in order.", ("circuit",), NEEDED,
           positional=True, metavar="STOP...", label="Stops, in order"),

    Option("start", Kind.PLACE, "Where the tour starts. A benchmark file states its own tour, and needs none.",
           ("tour",), label="Start"),
    Option("sequences", Kind.SEQUENCES, "Lists of stops. Each list is served in its order, and lists may interleave.",
           ("tour",), (), flags=("--sequence",), label="List"),
    Option("stops", Kind.PLACES, "Stops to serve in any order.", ("tour",), (),
           flags=("--stop",), label="Stops in any order"),
    Option("stops_table", Kind.TABLE, "A table of stops, with the column place, and any of sequence, open, close, stay "
           "and load.", ("tour",), flags=("--stops",), label="Table of stops"),
    Option("end", Kind.PLACE, "Where the tour ends.", ("tour",), otherwise="its last stop", label="End, if fixed"),
    Option("returns", Kind.SWITCH, "End at the start.", ("tour",), False, flags=("--return",), in_python=False,
           label="Return to the start"),
    Option("before", Kind.SEQUENCES, "Stops that must come in this order. Each must be served only once.",
           ("tour",), (), metavar='"A > B"'),
    Option("depart", Kind.TEXT, "When the tour starts, such as 08:00. Hours can then be times of day.", ("tour",),
           otherwise="when the start opens", metavar="TIME", label="Depart"),
    Option("arrive_by", Kind.TEXT, "When the tour must have ended: a time of day, or a time counted from the start.",
           ("tour",), metavar="TIME", label="End by"),
    Option("speed", Kind.AMOUNT, "The speed in km/h that gives the travel time, for points alone or links that have "
           "only a length.", ("tour",), metavar="KM/H", label="Speed in km/h, if links have no time", tucked_away=True),
    Option("capacity", Kind.AMOUNT, "The most load that a vehicle may have aboard.", ("tour",), otherwise="no limit",
           label="Capacity of a vehicle"),
    Option("vehicles", Kind.COUNT, "Share the stops among this many vehicles at most. More than one needs the fleet "
           "extra.", ("tour",), least=1, label="Vehicles"),
    Option("allow_skips", Kind.SWITCH, "If not all stops fit, serve as many as do, and list the rest.", ("tour",),
           False, label="Skip stops that do not fit"),

    Option("by", Kind.ATTRIBUTE, "A column of the places table whose value must rise at every step.", ("longest",),
           label="Rising in"),
    Option("origin", Kind.PLACE, "Where the trip starts, or the first task.", ("longest",), otherwise="anywhere",
           flags=("--from",), label="Start, if fixed"),
    Option("destination", Kind.PLACE, "Where the trip ends, or the last task.", ("longest",), otherwise="anywhere",
           flags=("--to",), label="End, if fixed"),
    Option("start_date", Kind.TEXT, "The day on which a project starts, to give each task its dates.", ("longest",),
           metavar="DATE", label="Start date, as 2027-03-01"),
    Option("workdays", Kind.TEXT, "The days of the week that are worked, such as Mon-Sat or Mon,Wed,Fri.", ("longest",),
           otherwise="Mon-Fri", metavar="DAYS", label="Working days", tucked_away=True),
    Option("holidays", Kind.TEXTS, "The dates that are not worked. In Python, a path names a file of them.",
           ("longest",), flags=(), label="Holidays, with commas between", tucked_away=True),
    Option("holidays_file", Kind.FILE, "A table with a date that is not worked in each row, or with the first and the "
           "last day of each break.", ("longest",), flags=("--holidays",), in_python=False),

    Option("courses", Kind.FILE, "A table of course and hours, with after for what helps and requires for what must "
           "come first.",
           ("curriculum",), NEEDED, positional=True),
    Option("known", Kind.PLACES, "Courses that are already mastered.", ("curriculum",), (),
           metavar="COURSE", label="Already known"),
    Option("per_day", Kind.AMOUNT, "The hours of study a day, to lay the plan out in days.", ("curriculum",),
           metavar="HOURS", label="Hours a day"),
    Option("goal", Kind.PLACES, "Plan only what is needed, or what pays, to reach these courses.", ("curriculum",), (),
           otherwise="all courses", metavar="COURSE", label="Goals"),
    Option("per_term", Kind.AMOUNT, "The most credits or hours in a term, to plan the fewest terms.", ("curriculum",),
           label="Most in a term"),

    Option("origins", Kind.PLACES, "The places to start from.", ("reach",), NEEDED,
           positional=True, metavar="PLACE...", label="Origins"),
    Option("within", Kind.AMOUNT, "The most that reaching a place may cost.", ("reach",), otherwise="no limit",
           metavar="COST", label="Budget"),
    Option("reverse", Kind.SWITCH, "Travel to the origins, in place of from them.", ("reach",), False,
           label="Travel to the origins"),

    Option("origins", Kind.PLACES, "The places of the rows.", ("matrix",), otherwise="all places", flags=(),
           label="From"),
    Option("destinations", Kind.PLACES, "The places of the columns.", ("matrix",), otherwise="all places", flags=(),
           label="To"),
    Option("origins_file", Kind.FILE, "A table with the places of the rows.", ("matrix",), otherwise="all places",
           flags=("--origins",), in_python=False),
    Option("destinations_file", Kind.FILE, "A table with the places of the columns.", ("matrix",),
           otherwise="all places", flags=("--destinations",), in_python=False),
    Option("long", Kind.SWITCH, "Give the table a row for each pair, in place of a row for each origin.", ("matrix",),
           False, flags=("--long/--wide",)),

    Option("queries", Kind.TABLE, "A table with a from and a to column. Its other columns are kept.", ("batch",),
           NEEDED, positional=True, label="Table of trips"),
    Option("paths", Kind.SWITCH, "Add the places that each route passes.", ("batch",), False,
           flags=("--paths", "--path")),
    Option("query_columns", Kind.COLUMNS, "The from, to, depart or arrive_by column of the queries.", ("batch",),
           flags=("--query-column",), in_python=False),
)

_RESTRICTIONS = (
    Option("avoid", Kind.PLACES, "Places never to pass through.", ON_A_NETWORK, (), label="Avoid", tucked_away=True),
    Option("modes", Kind.MODES, "Use only the links of these modes.", ON_A_NETWORK, otherwise="all modes",
           label="Only these modes", tucked_away=True, needs_modes=True),
    Option("snap", Kind.AMOUNT, "The furthest that a point may move to join the network, in metres.",
           (*WITH_LIMITS, "tour", "reach", "matrix", "batch"),
           otherwise="5,000, or more on a network of long links", metavar="METRES", label="Points may move, metres",
           tucked_away=True),
    Option("limits", Kind.LIMITS, "The most that a measure, or the number of changes, may total.", WITH_LIMITS,
           flags=("--limit",), label="Most", tucked_away=True),
    Option("free_change_at_stops", Kind.SWITCH, "Changing mode at a stop costs nothing.",
           ("route", "trade_off", "circuit", "tour"), False,
           label="Changing mode at a stop is free", tucked_away=True, needs_modes=True),
)

_WHEN = (
    Option("depart", Kind.TEXT, "When the trip may start, such as 2024-06-05T08:30, by the clock of its start.",
           ON_THE_CLOCK, metavar="TIME", label="Depart", needs_timetable=True),
    Option("arrive_by", Kind.TEXT, "When the trip must have arrived. A date alone means the end of that day. Without "
           "{depart}, the trip leaves as late as it can.", ON_THE_CLOCK, metavar="TIME", label="Arrive by",
           needs_timetable=True),
    Option("depart_until", Kind.TEXT, "List every unbeaten trip that starts from {depart} to this time.",
           ("route", "trade_off"), metavar="TIME", label="List departures until", needs_timetable=True,
           tucked_away=True),
    Option("fastest", Kind.SWITCH, "Put time before price. Where there is no price, it always is.", ON_THE_CLOCK, False,
           label="Fastest, not cheapest", needs_timetable=True),
    Option("change_time", Kind.DURATION, "The least time between two scheduled vehicles, such as 90s, 30min or 2h.",
           (*ON_THE_CLOCK, "tour"), otherwise="2min on a feed, and else 0", label="Time for a change",
           needs_timetable=True, tucked_away=True),
    Option("walk", Kind.AMOUNT, "On a feed, the longest walk between two rides and at each end, in metres.",
           (*ON_THE_CLOCK, "tour"), otherwise="400", metavar="METRES", label="Longest walk, in metres",
           needs_timetable=True, tucked_away=True),
    Option("stay", Kind.STAYS, "How long the trip stays at a stop.", ("route", "trade_off", "circuit", "tour"),
           label="Stays", needs_timetable=True, tucked_away=True),
)

_HOW_TO_SEARCH = (
    Option("time_limit", Kind.SECONDS,
           "How long a search in several measures may take. After that it warns, and gives the best that it found.",
           WITH_LIMITS, otherwise="60"),
    Option("max_labels", Kind.COUNT, "How many partial routes a search in several measures may keep.", WITH_LIMITS,
           otherwise="20 million, about 1 GB", least=1),
    Option("time_limit", Kind.SECONDS, "How long to search for a better tour or a proof. With {iterations}, no limit "
           "holds unless one is given.", ("tour",), otherwise="10", label="Seconds to search", tucked_away=True),
    Option("time_limit", Kind.SECONDS, "How long to search for a better study plan or a proof.", ("curriculum",),
           otherwise="10", label="Seconds to search", tucked_away=True),
    Option("seed", Kind.COUNT, "The seed of the search's random choices.", ("tour",), 0),
    Option("iterations", Kind.COUNT, "A fixed amount of work, so that a run with the same {seed} repeats exactly.",
           ("tour",)),
    Option("cp_sat", Kind.SWITCH, "Let OR-Tools attempt the proof. This needs the proof extra.", ("tour",), False),
    Option("workers", Kind.COUNT, "The number of threads.", ("tour", "matrix", "batch", "prepare"),
           otherwise="one for each core", least=1),
    Option("client", Kind.OBJECT, "A Dask client, whose cluster does the work. {output} is then a folder of Parquet "
           "files, of any size.", ("matrix", "batch")),
    Option("scheduler", Kind.TEXT, "Run on this Dask cluster. {file} is then a folder of Parquet files, of any size.",
           ("matrix", "batch"), metavar="ADDRESS", in_python=False),
)

_WHAT_TO_READ = (
    Option("source", Kind.OBJECT, "A path to a file or a folder, an open file, a DataFrame, a NetworkX graph, a matrix "
           "or a list of records.", ("read",), NEEDED),
    Option("source", Kind.OBJECT, "A table of courses: a path, an open file, a DataFrame or a list of "
           "records.", ("read_courses",), NEEDED),
    Option("places", Kind.FILE, "A table of places, with their labels, coordinates and attributes.", ("read",),
           label="Places, with names and coordinates"),
    Option("changes", Kind.FILE, "A table of change rules: place, from_mode, to_mode and cost.", ("read",),
           label="Rules for changing mode"),
    Option("mode_names", Kind.FILE, "A table that gives each mode a name, such as line and name. In Python, also a "
           "mapping.", ("read",), label="Names of the modes"),
    Option("cost", Kind.COST, "The column to count as the cost. Several are added up, each with a weight or not.",
           ("read",), otherwise="the column that is plainly the cost", label="Price", tucked_away=True),
    Option("measures", Kind.SUMS, "Define a measure as the sum of columns, for use wherever a column can be. Times and "
           "lengths are converted before they are added.", ("read",), flags=("--measure",)),
    Option("feeds", Kind.FILES, "Further GTFS feeds, to plan on together with the first.", ("read",), (),
           flags=("--feed",)),
    Option("streets", Kind.FILE, "Streets, such as an OpenStreetMap extract, that the walks of a GTFS feed follow.",
           ("read",), otherwise="straight lines", label="Streets to walk on"),
    Option("travel_time", Kind.TEXTS, "The measure that says how long a link takes, for a question with a time. "
           "Several are added up.", ("read",), otherwise="the measure that is plainly a time", metavar="MEASURE",
           label="Time", tucked_away=True),
    Option("two_way", Kind.SWITCH, "Every link runs both ways.", ("read",), label="Links run both ways"),
    Option("one_way", Kind.SWITCH, "Links run only as they are written.", ("read",), False),
    Option("change_cost", Kind.AMOUNT, "The cost of changing mode, where no rule gives another.", ("read",),
           otherwise="0", label="Cost of a change", needs_modes=True),
    Option("where", Kind.TEXTS, "Keep only the links that meet these conditions, such as `Draft >= 12`.", ("read",), (),
           metavar='"COLUMN >= VALUE"', label="Only links where", tucked_away=True),
    Option("blanks", Kind.CHOICE, "Whether to keep or drop a link whose cell is blank where a condition tests it.",
           ("read",), choices=("keep", "drop")),
    Option("profile", Kind.PRESET, "Who travels on OpenStreetMap's streets: car, bike, foot, or a profile file of your "
           "own.", ("read",), otherwise="car", choices=PROFILES, metavar="car|bike|foot|FILE",
           label="On streets, go by", tucked_away=True),
    Option("layer", Kind.TEXT, "The layer of a GeoPackage, or one of several shapefiles.", ("read",),
           otherwise="the only layer of lines", metavar="NAME", label="GIS layer", tucked_away=True),
    Option("crs", Kind.TEXT, "The coordinate system of a GIS layer, such as EPSG:27700, or `none` for a plane.",
           ("read",), otherwise="the one that it states", metavar="SYSTEM", label="Coordinate system",
           tucked_away=True),
    Option("join_within", Kind.AMOUNT, "Join the end of a GIS line to any line within this many metres.", ("read",),
           otherwise="0.5", metavar="METRES", label="Join lines within (m)", tucked_away=True),
)

HOW_TO_READ_A_TABLE = (
    Option("sheet", Kind.SHEET, "The sheet of a workbook, by name or by number from 1.", READING_A_TABLE,
           label="Sheet", tucked_away=True),
    Option("columns", Kind.COLUMNS, "The column for a role, such as from, to or mode, by header or by number from 1.",
           READING_A_TABLE, flags=("--column",), label="Role", tucked_away=True),
    Option("decimal", Kind.TEXT, "The decimal mark: point or comma.", READING_A_TABLE,
           choices=("point", "comma"), metavar="MARK", label="Decimal mark", tucked_away=True),
    Option("header_row", Kind.COUNT, "The row of the header, from 1; 0 if there is none.", READING_A_TABLE,
           label="Header row", tucked_away=True),
    Option("separator", Kind.TEXT, "The character between cells, or `tab`.", READING_A_TABLE,
           metavar="CHAR", label="Separator", tucked_away=True),
    Option("encoding", Kind.TEXT, "The text encoding, such as cp1252.", READING_A_TABLE,
           metavar="NAME", label="Encoding", tucked_away=True),
    Option("day_first", Kind.SWITCH, "Whether a date such as 01/02/2024 has the day or the month first.",
           READING_A_TABLE, flags=("--day-first/--month-first",)),
    Option("skip_bad_rows", Kind.SWITCH, "Leave out the rows that cannot be read, and say how many there were.",
           READING_A_TABLE, False, label="Skip bad rows", tucked_away=True),
)

OUTPUT = (
    Option("output", Kind.FILE, "Stream the rows to this file, in the format that its extension names.",
           ("matrix", "batch"), flags=()),
    Option("as_json", Kind.SWITCH, "Print JSON.", (*PRINTING, "prepare"), False, flags=("--json",), in_python=False),
    Option("file", Kind.FILE, "Write to this file. Its extension names the format, such as .csv, .xlsx, .parquet, "
           ".json, .geojson or .gpx.", PRINTING, flags=("-o", "--output"), in_python=False),
    Option("file", Kind.FILE, "The file to write.", ("prepare",), NEEDED,
           flags=("-o", "--output"), metavar="NAME.wayfare", in_python=False),
    Option("plot", Kind.FILE, "Draw the answer, in one self-contained file.", PRINTING,
           metavar="FILE.html", in_python=False),
    Option("full", Kind.SWITCH, "Print every leg or row.", PRINTING, False, in_python=False),
)

_OF_OTHER_COMMANDS = (
    Option("port", Kind.COUNT, "The port to listen on; 0 takes a free one.", ("serve",), 8000,
           most=65535, in_python=False),
    Option("host", Kind.TEXT, "The address to listen on. Beyond loopback, {token} is needed.", ("serve",), "127.0.0.1",
           metavar="ADDRESS", in_python=False),
    Option("token", Kind.TEXT, "The secret that clients must send. WAYFARE_TOKEN may hold it.", ("serve",),
           metavar="SECRET", variable="WAYFARE_TOKEN", in_python=False),
    Option("allow_host", Kind.TEXTS, "Other names that the server goes by.", ("serve",), (),
           metavar="NAME", in_python=False),
    Option("tiles", Kind.TEXT, "A tile server to draw maps on, as an address with z, x and y in braces. The page then "
           "loads pictures from it.", ("serve",), metavar="URL", in_python=False),
    Option("explain", Kind.SWITCH, "Show the plan under each number.", ("judge",), False, in_python=False),
    Option("one_way", Kind.SWITCH, "For quests: paths run only as they are written.", ("judge",), False,
           in_python=False),
    Option("any_order", Kind.SWITCH, "For quests: a quest's places may be visited in any order.", ("judge",), False,
           in_python=False),
)
# fmt: on

OPTIONS = (
    *_WHAT_TO_ASK,
    *_WHEN,
    *_RESTRICTIONS,
    *_HOW_TO_SEARCH,
    *_WHAT_TO_READ,
    *HOW_TO_READ_A_TABLE,
    *OUTPUT,
    *_OF_OTHER_COMMANDS,
)


@cache
def options_of(*takers: str) -> tuple[Option, ...]:
    """The options that any of these functions or commands takes, in the order of the table."""
    return tuple(option for option in OPTIONS if set(takers) & set(option.taken_by))
