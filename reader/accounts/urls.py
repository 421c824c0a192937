from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import RedirectView

from reader.accounts.views import admin, passwords, people, sign_in

app_name = "accounts"
urlpatterns = [
    path("setup/", sign_in.set_up, name="setup"),
    path("sign-in/", sign_in.SignIn.as_view(), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("join/", sign_in.sign_up, name="sign_up"),
    path("join/<slug:code>/", sign_in.join, name="join"),
    path("reset/<slug:uidb64>/<slug:token>/", passwords.Reset.as_view(), name="reset"),
    path("account/", passwords.show_account, name="account"),
    path("people/", people.show_people, name="people"),
    path("people/<int:user_id>/reset/", people.make_reset_link, name="reset_link"),
    path("invitations/<int:invitation_id>/withdraw/", people.withdraw_invitation, name="withdraw"),
    path("admin/login/", admin.sign_in_for_admin),
    # Django's own form would check the present password without a limit.
    path("admin/password_change/", RedirectView.as_view(pattern_name="accounts:account")),
]
