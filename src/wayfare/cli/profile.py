import click

from wayfare.options.table import PROFILES


@click.command()
@click.argument("name", type=click.Choice(PROFILES))
def profile(name: str) -> None:
    """Print a profile for streets, to copy and change.

    \b
    Example:
      wayfare profile car > van.toml
    """
    from wayfare.readers.formats.osm.profile import built_in_text

    print(built_in_text(name), end="")
