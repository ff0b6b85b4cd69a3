"""The forms and steps of a dispute, which the portal, the API and the admin share."""
