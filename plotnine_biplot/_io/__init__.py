"""Readers for tables and bibliographic exports."""
