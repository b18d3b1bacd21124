"""The page of `plot -o run.html`. Python works out all that it says; `page/` only shows that."""
