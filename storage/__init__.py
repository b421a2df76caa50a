"""What is remembered: tables, migrations, the file store and the queues."""
