import django.db.models.deletion
import django.db.models.functions.text
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('settlements', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='CachedValue',
            fields=[
                ('cache_key', models.CharField(max_length=255, primary_key=True, serialize=False)),
                ('value', models.TextField()),
                ('expires', models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name='StaffAction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(auto_now_add=True, db_index=True)),
                ('market_time', models.DateTimeField(help_text='It differs only in a sandbox.')),
                ('by', models.CharField(max_length=254)),
                ('action', models.CharField(max_length=500)),
                ('details', models.TextField()),
                ('is_done', models.BooleanField(verbose_name='done')),
            ],
            options={
                'verbose_name': 'staff action',
                'verbose_name_plural': 'audit trail',
            },
        ),
        migrations.CreateModel(
            name='User',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('email', models.EmailField(max_length=254, unique=True)),
                ('role', models.CharField(choices=[('analyst', "Participant's analyst"), ('administrator', "Participant's administrator"), ('viewer', "Participant's read-only viewer"), ('operator', 'Staff: every duty'), ('settlements', 'Staff: settlements'), ('disputes', 'Staff: disputes'), ('treasury', 'Staff: treasury'), ('auditor', 'Staff: read-only auditor')], default='analyst', max_length=16)),
                ('is_active', models.BooleanField(default=True, verbose_name='active')),
                ('counter_parties', models.ManyToManyField(blank=True, help_text='The user acts for all their participants.', related_name='users', to='settlements.counterparty', verbose_name='Counter-Parties')),
                ('participants', models.ManyToManyField(blank=True, related_name='users', to='settlements.participant')),
            ],
            options={
                'ordering': ['email'],
            },
        ),
        migrations.CreateModel(
            name='ApiToken',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=100)),
                ('digest', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(auto_now_add=True)),
                ('expires_at', models.DateTimeField()),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='tokens', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'API token',
            },
        ),
        migrations.CreateModel(
            name='RememberedRequest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=255)),
                ('digest', models.CharField(max_length=64)),
                ('status', models.PositiveSmallIntegerField()),
                ('answer', models.TextField()),
                ('made_at', models.DateTimeField(auto_now_add=True)),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL)),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='staffaction',
            trigger=pgtrigger.compiler.Trigger(name='never_deleted', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;", hash='d55fac7103e6e1ddcf70d4cd9eb99e216a7b89f0', operation='DELETE', pgid='pgtrigger_never_deleted_69387', table='portal_staffaction', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='staffaction',
            trigger=pgtrigger.compiler.Trigger(name='never_edited', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='6c1188d5ced3837daf02cd4b0166f235f137b323', operation='UPDATE', pgid='pgtrigger_never_edited_f3a29', table='portal_staffaction', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='user',
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower('email'), name='one_user_an_address'),
        ),
        migrations.AddConstraint(
            model_name='rememberedrequest',
            constraint=models.UniqueConstraint(fields=('user', 'key'), name='one_request_a_key'),
        ),
    ]
