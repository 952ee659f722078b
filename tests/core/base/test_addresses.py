import pytest

from unclouded.core.base.addresses import hide_secrets


@pytest.mark.parametrize("login", ["bob:PW", "bob@x.org:PW", "bob:PW/1", "bob:PW#1", "bob:P@W"])
def test_no_password_shows_however_it_was_pasted(login):
    assert hide_secrets(f"“http://{login}@127.0.0.1:80/a”") == "“http://127.0.0.1:80/a”"


def test_an_at_sign_in_a_path_stays():
    assert hide_secrets("http://127.0.0.1:80/a@2x.tif") == "http://127.0.0.1:80/a@2x.tif"
