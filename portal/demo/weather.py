"""The shape of a day: load, wind and sun, each as a share of its peak. Floats serve here, as nothing is billed yet."""

import math
import random
from dataclasses import dataclass
from datetime import date

from settlements.rules.intervals import Grain


@dataclass(frozen=True)
class Weather:
    """One value for each quarter hour."""

    load: list[float]
    wind: list[float]
    sun: list[float]


def forecast_and_outcome(day: date) -> tuple[Weather, Weather]:
    chance, count = random.Random(day.toordinal()), Grain.QUARTER_HOUR.count(day)
    hours = [(index + 0.5) * 24 / count for index in range(count)]
    summer = (1 - math.cos(2 * math.pi * (day.timetuple().tm_yday - 25) / 365)) / 2
    level = chance.uniform(0.92, 1.04) * (0.93 if day.weekday() >= 5 else 1)
    windiness, clearness = chance.uniform(0.25, 0.6), chance.uniform(0.6, 1)
    daylight = 10.5 + 3.5 * summer
    forecast = Weather(
        load=[
            level
            * (
                0.58
                + 0.2 * (1 - summer) * _bump(hour, 7.5, 2)
                + (0.24 + 0.16 * summer) * _bump(hour, 18.5 - 2 * summer, 3 + summer)
            )
            for hour in hours
        ],
        wind=[windiness * (1 + 0.4 * math.cos(2 * math.pi * (hour - 1) / 24)) for hour in hours],
        sun=[
            clearness * math.cos(math.pi * (hour - 13) / daylight) if abs(hour - 13) < daylight / 2 else 0
            for hour in hours
        ],
    )
    return forecast, Weather(
        _astray(forecast.load, chance, 0.006),
        _astray(forecast.wind, chance, 0.035),
        _astray(forecast.sun, chance, 0.025),
    )


def _bump(hour: float, peak: float, width: float) -> float:
    return math.exp(-(((hour - peak) / width) ** 2) / 2)


def _astray(forecast: list[float], chance: random.Random, step: float) -> list[float]:
    error, outcome = 0.0, []
    for expected in forecast:
        error = 0.93 * error + chance.gauss(0, step)
        outcome.append(min(1.05, max(0, expected * (1 + error))))
    return outcome
