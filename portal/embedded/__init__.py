"""PostgreSQL and the Redis server, run from their pip packages when no URL names others."""
