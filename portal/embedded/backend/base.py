"""A database backend that starts the embedded PostgreSQL when the first connection is wanted."""

from typing import Any

from django.conf import settings
from django.db.backends.postgresql import base

from portal.embedded import postgres


class DatabaseWrapper(base.DatabaseWrapper):
    def get_connection_params(self) -> dict[str, Any]:
        host = postgres.use(settings.HOME)
        return super().get_connection_params() | {"host": str(host), "port": postgres.PORT}
