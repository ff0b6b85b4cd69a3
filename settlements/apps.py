from django.apps import AppConfig


class SettlementsConfig(AppConfig):
    name = "settlements"

    def ready(self) -> None:
        from settlements import registrations  # noqa: F401 (models cannot be imported any earlier)
