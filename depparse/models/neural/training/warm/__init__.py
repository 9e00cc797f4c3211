"""What training needs to start from a stored model."""
