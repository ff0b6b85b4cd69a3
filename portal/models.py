"""People and programs that sign in."""

from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower

from settlements.models import Participant


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)

    def deciders(self) -> "models.QuerySet[User]":
        """Those to whom a dispute can be assigned."""
        return self.filter(role=User.Role.OPERATOR, is_active=True)


class User(AbstractBaseUser):
    class Role(models.TextChoices):
        ANALYST = "analyst", "Participant's analyst"
        OPERATOR = "operator", "Staff: operator"
        AUDITOR = "auditor", "Staff: read-only auditor"

    STAFF_ROLES = (Role.OPERATOR, Role.AUDITOR)
    USERNAME_FIELD = EMAIL_FIELD = "email"

    email = models.EmailField(unique=True)
    role = models.CharField(max_length=16, choices=Role, default=Role.ANALYST)
    participants = models.ManyToManyField(Participant, related_name="users", blank=True)
    is_active = models.BooleanField("active", default=True)

    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        ordering = ["email"]
        constraints = [models.UniqueConstraint(Lower("email"), name="one_user_an_address")]

    def __str__(self) -> str:
        return self.email

    @property
    def is_staff(self) -> bool:
        return self.role in self.STAFF_ROLES

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        """The role alone decides: an operator may do anything in the admin, and an auditor may look."""
        may_change = self.role == self.Role.OPERATOR
        return self.is_active and self.is_staff and (may_change or perm.partition(".")[2].startswith("view_"))

    def has_module_perms(self, app_label: str) -> bool:
        return self.is_active and self.is_staff


class ApiToken(models.Model):
    """Only a hash of the token is kept. It expires by the wall clock, in a sandbox too."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return f"Token {self.pk}"


class RememberedRequest(models.Model):
    """An API request that bore an Idempotency-Key, and its answer."""

    user = models.ForeignKey(User, models.CASCADE)
    key = models.CharField(max_length=255)
    digest = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    answer = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_request_a_key", fields=["user", "key"])]

    def __str__(self) -> str:
        return self.key
