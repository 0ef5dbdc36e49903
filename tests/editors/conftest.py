import pytest


@pytest.fixture
def user(tmp_path_factory):
    # The default run loads this file too, without this folder on its path.
    from user import User

    # A short name, for the editors put sockets there.
    return User(tmp_path_factory.mktemp("home"))
