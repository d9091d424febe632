cairo_folder(cairo_characterize COLD PUBLIC cairo_draft)
