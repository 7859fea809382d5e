"""What can go wrong with a warehouse, each said in one line."""


class WarehouseError(Exception):
    """The warehouse cannot be used as asked. The message is ready to print."""


class WarehouseBusyError(WarehouseError):
    """Another program holds the warehouse. The same call may succeed later."""


class QueryError(WarehouseError):
    """A user's SQL was refused or failed. The message is DuckDB's where it has one."""
