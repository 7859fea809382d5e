"""The gate: from faults and the ledger to findings and questions. See `verdict.judge`."""
