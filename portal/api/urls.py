from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.routers import SimpleRouter

from portal.api import views

router = SimpleRouter()
router.register("statements", views.Statements, basename="api-statement")
router.register("invoices", views.Invoices, basename="api-invoice")

urlpatterns = [path("schema/", SpectacularJSONAPIView.as_view(), name="api-schema"), *router.urls]
