from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.routers import SimpleRouter

from portal.api import disputes, views

router = SimpleRouter()
router.register("statements", views.Statements, basename="api-statement")
router.register("invoices", views.Invoices, basename="api-invoice")
router.register("disputes", disputes.Disputes, basename="api-dispute")

urlpatterns = [path("schema/", SpectacularJSONAPIView.as_view(), name="api-schema"), *router.urls]
