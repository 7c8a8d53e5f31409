"""inftysvm inside other programs."""
