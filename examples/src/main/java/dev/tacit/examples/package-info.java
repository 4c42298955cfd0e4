/**
 * Short programs, each run by {@code ./demo Name}. The manual quotes them. May use the API alone.
 */
package dev.tacit.examples;
