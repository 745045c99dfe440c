"""pivotplan completion"""

from pivotplan.cli.app import Parser
from pivotplan.cli.output import report


def declare(parser: Parser) -> None:
    parser.positional("shell", "SHELL", "bash, zsh or fish.", choices=("bash", "zsh", "fish"))


def run(shell: str, as_json: bool) -> None:
    """Print the script that makes the Tab key complete pivotplan's arguments.

    Add one line to your shell's start-up file:

      ~/.bashrc                    eval "$(pivotplan completion bash)"
      ~/.zshrc, after compinit     eval "$(pivotplan completion zsh)"
      ~/.config/fish/config.fish   pivotplan completion fish | source
    """
    from argcomplete.shell_integration import shellcode

    script = shellcode(["pivotplan"], use_defaults=False, shell=shell)
    report({"shell": shell, "script": script}, script, as_json)
