import pickle

from tests.warehouse.builders import full_audit, parted_audit


def test_an_audit_comes_back_from_a_worker_as_it_was():
    audit = full_audit()
    assert repr(pickle.loads(pickle.dumps(audit))) == repr(audit)
    assert pickle.loads(pickle.dumps(parted_audit())) == parted_audit()
