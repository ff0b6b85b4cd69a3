from typing import Any

from django.core.management import CommandParser

from portal import accounts
from portal.management import base
from portal.models import User


class Command(base.Command):
    help = "Add a user and print the password. A known user gains the participant, the role or a token."
    is_audited = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")
        side = parser.add_mutually_exclusive_group(required=True)
        side.add_argument(
            "--participant", action="append", default=[], metavar="ID", help="may be given more than once"
        )
        side.add_argument("--counter-party", action="append", default=[], metavar="ID", help="for all its participants")
        side.add_argument("--staff", action="store_true")
        parser.add_argument("--role", choices=User.Role.values)
        parser.add_argument("--token", action="store_true", help="print an API token as the last line")

    def handle(self, *args: Any, **options: Any) -> None:
        user, password = accounts.add_user(
            options["email"],
            participant_ids=options["participant"],
            counter_party_ids=options["counter_party"],
            role=options["role"],
        )
        self.stdout.write(f"Added {user}, with the password {password}" if password else f"Updated {user}.")
        if options["token"]:
            self.stdout.write(accounts.issue_token(user))
