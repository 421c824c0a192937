from django.contrib.auth.views import LogoutView
from django.urls import path

from reader.accounts import views

app_name = "accounts"
urlpatterns = [
    path("setup/", views.set_up, name="setup"),
    path("sign-in/", views.sign_in, name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
]
