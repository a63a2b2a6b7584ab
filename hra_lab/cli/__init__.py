"""The `hra-lab` command. Each subcommand imports plotting and Jupyter only when it runs."""

import io
import sys
from typing import Any

import click

from hra_lab import __version__
from hra_lab._base.messages import InputError, NotebookError
from hra_lab.cli.advice import TYPED, advice
from hra_lab.cli.course import course, grade
from hra_lab.cli.decide import decide
from hra_lab.cli.flags import use_flags
from hra_lab.cli.indicators import indicators
from hra_lab.cli.inspect import inspect
from hra_lab.cli.notebooks import execute, report, reproduce, rerun, site
from hra_lab.cli.rank import rank
from hra_lab.readers.doubts import DoubtError


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[TYPED] = list(args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        use_flags()
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly on it
        except DoubtError as error:
            raise _BadInput(f"{error}{advice(ctx, error.answer)}") from error
        except (InputError, OSError) as error:
            raise _BadInput(str(error)) from error
        except NotebookError as error:
            raise click.ClickException(str(error)) from error
        finally:
            use_flags(False)


@click.group(
    cls=_Commands,
    commands=[
        inspect,
        rank,
        report,
        rerun,
        decide,
        indicators,
        reproduce,
        course,
        grade,
        site,
        execute,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="hra-lab")
def main() -> None:
    """Rank optimisation algorithms from benchmark results."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a Windows pipe cannot encode every name
