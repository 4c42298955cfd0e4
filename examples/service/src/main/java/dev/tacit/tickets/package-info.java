/** A Spring Boot service that sells tickets. It uses only the public API. */
@NullMarked
package dev.tacit.tickets;

import org.jspecify.annotations.NullMarked;
