from django.contrib import admin
from django.contrib.auth import views as auth
from django.urls import include, path, re_path
from django.views.generic import RedirectView

from portal.pages import account, back_office, disputes, home, invoices, statements

urlpatterns = [
    path("", home.home, name="home"),
    path("notices/", home.notices, name="notices"),
    path("statements/", statements.statement_list, name="statements"),
    path("statements/missing/", disputes.missing_statement_page, name="missing-statement"),
    path("statements/<slug:statement_id>/", statements.statement_page, name="statement"),
    re_path(
        r"^statements/(?P<statement_id>[\w-]+)/(?P<extension>pdf|xml|csv)/$", statements.download, name="statement-file"
    ),
    path("statements/<slug:statement_id>/charges/<slug:code>/", statements.charge_page, name="statement-charge"),
    path("invoices/", invoices.invoice_list, name="invoices"),
    path("invoices/<slug:number>/", invoices.invoice_page, name="invoice"),
    re_path(r"^invoices/(?P<number>\w+)/(?P<extension>pdf|xml)/$", invoices.download, name="invoice-file"),
    path("disputes/", disputes.dispute_list, name="disputes"),
    path("disputes/new/", disputes.notice_page, name="dispute-new"),
    path("disputes/reports/", disputes.report_page, name="dispute-reports"),
    path("disputes/extract.xml", disputes.extract_file, name="dispute-extract"),
    path("disputes/<slug:dispute_id>/", disputes.dispute_page, name="dispute"),
    path("disputes/<slug:dispute_id>/resubmit/", disputes.notice_page, name="dispute-resubmit"),
    path("disputes/<slug:dispute_id>/evidence/<int:evidence_id>/", disputes.evidence_file, name="evidence"),
    path("disputes/<slug:dispute_id>/<slug:name>/", disputes.step_page, name="dispute-step"),
    path("account/", account.account_page, name="account"),
    path("account/statement.csv", account.statement_file, name="account-file"),
    path("account/remittances/<slug:reference>/", account.remittance, name="remittance"),
    path("short-pays/", account.short_pay_page, name="short-pays"),
    path("accounts/login/", auth.LoginView.as_view(), name="login"),
    path("accounts/logout/", auth.LogoutView.as_view(), name="logout"),
    path(
        "accounts/password/",
        auth.PasswordChangeView.as_view(template_name="registration/password.html", success_url="/"),
        name="password",
    ),
    path("api/v1/", include("portal.api.urls")),
    path("admin/login/", RedirectView.as_view(pattern_name="login", query_string=True)),
    path("admin/reports/<slug:name>/", admin.site.admin_view(back_office.report), name="report"),
    path("admin/payment-files/<int:batch_id>/", admin.site.admin_view(back_office.payment_file), name="payment-file"),
    path("admin/", admin.site.urls),
]
