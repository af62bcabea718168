package org.virial.fits.field;

/**
 * What makes two FITS fields one: the content of their column maps, and their distance in pc. A path cannot, since a pipeline may
 * stage many fields under one name.
 */
public record FieldKey(String column, double distance) {}
