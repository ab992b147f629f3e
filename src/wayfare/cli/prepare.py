import wayfare
from wayfare.cli.answering import print_result, read_network
from wayfare.cli.command import Given, command_on_network
from wayfare.cli.display import showing_progress


@command_on_network()
def prepare(given: Given) -> None:
    """Index a network and save it, for quick answers from every command.

    \b
    Example:
      wayfare prepare roads.csv --two-way -o roads.wayfare
    """
    from wayfare.writers.atomic import check_destination
    from wayfare.writers.files import format_of

    file = given.own["file"]
    check_destination(file, [given.own["network"]])
    format_of(file, [".wayfare"])
    with showing_progress():
        net = wayfare.prepare(read_network(given), **given.arguments)
        net.save(file)
    print_result(net.info(), given.own["as_json"], full=False)
