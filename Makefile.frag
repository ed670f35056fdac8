CARGO_TARGET_DIR ?= $(top_builddir)/target/phpize
TESTS ?= $(top_srcdir)/tests/language

$(phplibdir)/function_autoload.so: $(FA_SOURCES) $(top_srcdir)/Cargo.lock $(top_srcdir)/build.rs
	PHP="$(PHP_EXECUTABLE)" PHP_CONFIG="$(PHP_CONFIG)" LIBCLANG_PATH="$(LIBCLANG_PATH)" \
		$(CARGO) build --release --locked --manifest-path "$(top_srcdir)/Cargo.toml" --target-dir "$(CARGO_TARGET_DIR)"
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
