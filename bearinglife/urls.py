from django.contrib import admin
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.urls import include, path

from bearinglife.views import accounts, errors, monitoring, tokens

handler500 = errors.server_error

urlpatterns = [
    path("", include("scheduling.urls")),
    path("", include("fleet.urls")),
    path("", include("lifecalc.web.urls")),
    path("api/v1/", include("bearinglife.api.urls")),
    path("tokens/", tokens.token_list, name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="token-revoke"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", login_not_required(auth.LogoutView.as_view()), name="sign-out"),
    path("account/", accounts.ChangePassword.as_view(), name="account"),
    path("first-admin/", accounts.first_admin, name="first-admin"),
    path("healthz", monitoring.healthz, name="healthz"),
    path("health", monitoring.health, name="health"),
    path("metrics", monitoring.metrics, name="metrics"),
    path("admin/", admin.site.urls),
]
