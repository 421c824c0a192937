"""Django's admin site: books and jobs. It acts through the same services as the pages."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from django.contrib import admin, messages
from django.db.models import F, Func, Model, OuterRef, QuerySet, Subquery
from django.forms import ModelForm
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from reader.errors import Refused
from reader.library.models import Book, Job, Passage
from reader.library.queries import has_status
from reader.library.services import books, jobs

# These classes are generic only in the type stubs.
if TYPE_CHECKING:
    BookBase = admin.ModelAdmin[Book]
    JobBase = admin.ModelAdmin[Job]
else:
    BookBase = JobBase = admin.ModelAdmin


def _count(rows: QuerySet[Any]) -> Subquery:
    """Counts in a subquery, which runs for one page of rows only. A join would count for the whole table."""
    return Subquery(rows.order_by().annotate(count=Func(F("pk"), function="COUNT")).values("count"))


class StaffPermissions:
    """Every staff user manages every book. Nothing can be added here, since books and jobs start from an upload."""

    def has_module_permission(self, request: HttpRequest) -> bool:
        return request.user.is_staff

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return request.user.is_staff

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


@admin.register(Book)
class BookAdmin(StaffPermissions, BookBase):
    list_display = ["title", "author", "owner", "visibility", "to_review", "created_at"]
    list_filter = ["visibility"]
    list_select_related = ["owner"]
    search_fields = ["title", "author", "owner__username"]
    show_full_result_count = False
    fields = ["title", "author", "owner", "visibility", "to_review", "created_at"]
    readonly_fields = ["to_review", "created_at"]
    raw_id_fields = ["owner"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Book]:
        waiting = Passage.objects.filter(has_status(Passage.Status.OPEN), alignment__book=OuterRef("pk"))
        return super().get_queryset(request).annotate(open_count=_count(waiting))

    @admin.display(description="To review")
    def to_review(self, book: Any) -> str:
        url = reverse("review:queue", query={"book": book.pk})
        return format_html('<a href="{}">{} open</a>', url, book.open_count)

    def has_change_permission(self, request: HttpRequest, obj: Book | None = None) -> bool:
        return request.user.is_staff

    def has_delete_permission(self, request: HttpRequest, obj: Book | None = None) -> bool:
        return request.user.is_staff

    def save_model(self, request: HttpRequest, obj: Book, form: "ModelForm[Book]", change: bool) -> None:
        Book.objects.filter(pk=obj.pk).update(owner=obj.owner)
        try:
            books.update_book(obj, title=obj.title, author=obj.author, visibility=obj.visibility)
        except Refused as refusal:
            self.message_user(request, str(refusal), messages.ERROR)

    def get_deleted_objects(
        self, objs: Sequence[Book] | QuerySet[Book], request: HttpRequest
    ) -> tuple[list[str], dict[str, int], set[str], list[str]]:
        """A short summary for the confirmation page. Django's own would list every sentence."""
        names = [f"{book}, with its files, translations, corrections and bookmarks" for book in objs]
        return names, {"books": len(names)}, set(), []

    def delete_model(self, request: HttpRequest, obj: Book) -> None:
        books.delete_book(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Book]) -> None:
        for book in queryset:
            books.delete_book(book)


@admin.register(Job)
class JobAdmin(StaffPermissions, JobBase):
    list_display = ["__str__", "state", "error", "alignment", "stage", "percent", "attempts", "created_at"]
    list_filter = ["state", "kind"]
    list_select_related = ["alignment__book", "alignment__source", "alignment__target"]
    search_fields = ["alignment__book__title"]
    show_full_result_count = False
    actions = ["retry", "cancel"]

    def has_change_permission(self, request: HttpRequest, obj: Job | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Job | None = None) -> bool:
        return False

    @admin.action(description="Retry the selected jobs")
    def retry(self, request: HttpRequest, selected: QuerySet[Job]) -> None:
        self._apply(request, selected, jobs.retry_job, "Queued again")

    @admin.action(description="Cancel the selected jobs")
    def cancel(self, request: HttpRequest, selected: QuerySet[Job]) -> None:
        self._apply(request, selected, jobs.cancel_job, "Cancelled")

    def _apply(
        self, request: HttpRequest, selected: QuerySet[Job], service: Callable[[Job], object], done: str
    ) -> None:
        count = 0
        for job in selected:
            try:
                service(job)
            except Refused as refusal:
                self.message_user(request, f"Job {job.pk}: {refusal}", messages.WARNING)
            else:
                count += 1
        if count:
            self.message_user(request, f"{done}: {count}.", messages.SUCCESS)
