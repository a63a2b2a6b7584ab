"""The `hra-lab` command. Each subcommand imports plotting and Jupyter only when it runs."""

import io
import sys
from typing import Any

import click

from hra_lab import __version__
from hra_lab.cli.indicators import indicators
from hra_lab.cli.notebooks import course, execute, report, reproduce, site
from hra_lab.cli.rank import rank
from hra_lab.messages import InputError, NotebookError


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly on it
        except (InputError, OSError) as error:
            raise _BadInput(str(error)) from error
        except NotebookError as error:
            raise click.ClickException(str(error)) from error


@click.group(
    cls=_Commands,
    commands=[rank, report, indicators, reproduce, course, site, execute],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="hra-lab")
def main() -> None:
    """Rank optimisation algorithms from benchmark results."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a Windows pipe cannot encode every name
