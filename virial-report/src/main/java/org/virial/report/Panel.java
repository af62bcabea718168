package org.virial.report;

/** One cell of a {@link Figure}. */
public sealed interface Panel permits Chart, MapPanel {}
