"""Django's admin site: its titles, and accounts."""

from typing import TYPE_CHECKING, Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from reader.accounts.models import User

# This class is generic only in the type stubs.
if TYPE_CHECKING:
    AccountBase = UserAdmin[User]
else:
    AccountBase = UserAdmin

admin.site.site_header = admin.site.site_title = "Enface administration"
admin.site.index_title = "Accounts, books and jobs"
admin.site.unregister(Group)


@admin.register(User)
class AccountAdmin(AccountBase):
    list_display = ["username", "email", "is_active", "is_staff", "owned_books", "last_login"]
    list_filter = ["is_active", "is_staff"]
    show_full_result_count = False
    readonly_fields = ["last_login", "date_joined"]
    fieldsets = [
        (None, {"fields": ["username", "password", "email"]}),
        ("Rights", {"fields": ["is_active", "is_staff", "is_superuser"]}),
        ("Limits", {"fields": ["storage_limit", "job_limit"]}),
        ("Dates", {"fields": ["last_login", "date_joined"]}),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        # A subquery counts for one page of rows; a join would count for the whole table.
        counts = User.objects.filter(pk=OuterRef("pk")).values("pk").annotate(count=Count("books")).values("count")
        return super().get_queryset(request).annotate(book_count=Subquery(counts))

    @admin.display(description="Books")
    def owned_books(self, user: Any) -> str:
        url = reverse("admin:library_book_changelist", query={"owner": user.pk})
        return format_html('<a href="{}">{}</a>', url, user.book_count)
