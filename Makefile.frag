CARGO_TARGET_DIR ?= $(top_builddir)/target/phpize
TESTS ?= $(top_srcdir)/tests/language

FA_CARGO = CARGO="$(CARGO)" CARGO_TARGET_DIR="$(abspath $(CARGO_TARGET_DIR))" PHP="$(PHP_EXECUTABLE)" \
	PHP_CONFIG="$(PHP_CONFIG)" LIBCLANG_PATH="$(LIBCLANG_PATH)" $(SHELL) "$(top_srcdir)/ci/cargo-for-php"

# Changes with the PHP and with the sources. Finding that out needs no cargo, which `sudo make install` may not have.
$(top_builddir)/target/phpize-inputs: fa-always
	@mkdir -p "$(@D)"
	@php=$$($(FA_CARGO)) && inputs="$$php $$(cd "$(top_srcdir)" && \
		find .cargo Cargo.lock Cargo.toml build.rs src -type f -exec cksum {} + | sort | cksum)" && \
		{ test "$$inputs" = "$$(cat "$@" 2>/dev/null)" || echo "$$inputs" > "$@"; }

.PHONY: fa-always clean-cargo

$(phplibdir)/function_autoload.so: $(top_builddir)/target/phpize-inputs
	$(FA_CARGO) build --release --locked
	rm -f $@
	cp "$(CARGO_TARGET_DIR)"/release/libfunction_autoload.$(SHLIB_SUFFIX_NAME) $@

# `make test` reads the module's name from this.
$(phplibdir)/function_autoload.la: $(phplibdir)/function_autoload.so
	echo "dlname='function_autoload.so'" > $@

test: export TEST_EXTENSION = $(phplibdir)/function_autoload.so
test: export TEST_MODE = plain

# PHP's own rule deletes libraries behind cargo's back.
clean: clean-cargo
clean-cargo:
	rm -rf "$(top_builddir)/target/phpize"
