"""Serves stored files to those who may see them."""

from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404, HttpRequest
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from reader.library import access
from reader.library.models import Picture


@require_safe
@cache_control(private=True, max_age=3600)
def show_picture(request: HttpRequest, picture_id: int) -> FileResponse:
    return picture_response(access.readable_picture(request.user, picture_id))


def picture_response(picture: Picture) -> FileResponse:
    return FileResponse(_opened(picture.file), content_type=picture.media_type)


@require_safe
@cache_control(private=True)
def download_volume(request: HttpRequest, volume_id: int) -> FileResponse:
    volume = access.downloadable_volume(request.user, volume_id)
    return FileResponse(
        _opened(volume.file), as_attachment=True, filename=volume.name, content_type="application/octet-stream"
    )


def _opened(file: FieldFile) -> FieldFile:
    try:
        return file.open("rb")
    except FileNotFoundError as error:
        raise Http404("The file is missing from the server's storage.") from error
