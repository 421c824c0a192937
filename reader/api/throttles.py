"""The limit on requests that read or write a whole book."""

from rest_framework.throttling import UserRateThrottle


class FilesThrottle(UserRateThrottle):
    scope = "files"
