/** Short programs, each run by {@code ./demo Name}. The manual quotes them. */
package dev.tacit.examples;
