from django.apps import AppConfig


class InvoicesConfig(AppConfig):
    name = "invoices"

    def ready(self) -> None:
        from invoices import registrations  # noqa: F401 (models cannot be imported any earlier)
