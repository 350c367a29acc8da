"""Fetching DEMs, geoids and global models from public services, through one downloader."""
