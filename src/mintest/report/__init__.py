"""Results for people and programs: text, streams, pages and plots."""
