"""What can be checked of docker/ without a Docker engine. The scale-out test runs its commands."""

import re
import tomllib

from tests.compose import DOCKER, SERVICES

DOCKERFILE = (DOCKER / "Dockerfile").read_text()


def test_the_image_is_given_all_that_the_wheel_is_made_of_and_no_data():
    copied = {name for line in re.findall(r"^COPY (?!--)(.+) \S+$", DOCKERFILE, re.MULTILINE) for name in line.split()}
    wheel = tomllib.loads((DOCKER.parent / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert copied >= {*wheel["packages"], *wheel["force-include"], "pyproject.toml", "README.md"}
    assert [name for name in copied if not (DOCKER.parent / name).exists()] == []
    rules = [line for line in (DOCKER / "Dockerfile.dockerignore").read_text().splitlines() if line[0] != "#"]
    assert rules[0] == "*" and {rule[1:] for rule in rules if rule[0] == "!"} == copied


def test_the_image_runs_as_the_user_who_owns_its_volume():
    uid, name = re.search(r"useradd --uid (\d+) --create-home (\w+)", DOCKERFILE).groups()
    assert re.findall(r"^USER (\S+)", DOCKERFILE, re.MULTILINE) == [uid] != ["0"]
    data_dir = re.search(r"ENFACE_DATA_DIR=(\S+)", DOCKERFILE)[1]
    assert f"--owner {name} {data_dir} " in DOCKERFILE
    assert SERVICES["web"]["volumes"] == [f"data:{data_dir}"]


def test_every_service_is_checked_and_restarted_and_only_the_site_is_published():
    assert all(each["healthcheck"]["test"] and each["restart"] == "unless-stopped" for each in SERVICES.values())
    published = {name: each["ports"] for name, each in SERVICES.items() if "ports" in each}
    assert published == {"web": ["127.0.0.1:8000:8000"]}
