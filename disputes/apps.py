from django.apps import AppConfig


class DisputesConfig(AppConfig):
    name = "disputes"

    def ready(self) -> None:
        from disputes import registrations  # noqa: F401 (models cannot be imported any earlier)
