"""The service: settings, addresses, sign-in and roles, the command and the page frame."""
