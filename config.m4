dnl phpize drives cargo. There is no PHP_NEW_EXTENSION, since libtool has nothing to link.

PHP_ARG_ENABLE([function-autoload],
  [whether to enable function autoloading],
  [AS_HELP_STRING([--enable-function-autoload], [Enable function autoloading])],
  [yes])

AS_VAR_IF([PHP_FUNCTION_AUTOLOAD], [no], [], [
  AC_MSG_CHECKING([for a supported PHP])
  fa_php=$($PHP_CONFIG --version)
  AS_CASE([$fa_php],
    [8.[[2-6]].*], [AC_MSG_RESULT([$fa_php])],
    [AC_MSG_ERROR([function_autoload supports PHP 8.2 to 8.6, and this is PHP $fa_php. Install one of those with its headers, and name it with --with-php-config.])])
  AS_IF([test ! -x "$PHP_EXECUTABLE"],
    [AC_MSG_ERROR([The build needs PHP's command line, $PHP_EXECUTABLE. On Debian or Ubuntu: apt install php-cli])])

  fa_rust=$($SED -n 's/^rust-version = "\(.*\)"/\1/p' "$abs_srcdir/Cargo.toml")
  AC_ARG_VAR([CARGO], [Rust's build tool])
  AC_PATH_PROG([CARGO], [cargo], [], [$PATH$PATH_SEPARATOR$HOME/.cargo/bin])
  fa_cargo=$("$CARGO" --version 2>/dev/null | cut -d ' ' -f 2)
  AS_VERSION_COMPARE([${fa_cargo:-0}], [$fa_rust],
    [AC_MSG_ERROR([The build needs cargo $fa_rust or later, and found ${fa_cargo:-none}. Install Rust with rustup: https://rustup.rs])])

  dnl Where bindgen looks for it.
  AC_ARG_VAR([LIBCLANG_PATH], [the folder that holds libclang])
  AC_MSG_CHECKING([for libclang])
  fa_libclang=
  for fa_folder in ${LIBCLANG_PATH:-$(llvm-config --libdir 2>/dev/null) /usr/lib/llvm*/lib /usr/lib /usr/lib64 /usr/lib/*-linux-* /usr/local/lib /usr/local/llvm*/lib /opt/homebrew/opt/llvm/lib /Library/Developer/CommandLineTools/usr/lib}; do
    for fa_file in "$fa_folder"/libclang.so* "$fa_folder"/libclang-[[0-9]]*.so* "$fa_folder"/libclang.dylib; do
      test -f "$fa_file" && fa_libclang=${fa_libclang:-$fa_folder}
    done
  done
  AS_VAR_IF([fa_libclang], [],
    [AC_MSG_ERROR([The build needs libclang. Install libclang-dev (Debian, Ubuntu), clang-devel (Fedora) or clang-dev (Alpine), or set LIBCLANG_PATH.])])
  AC_MSG_RESULT([$fa_libclang])

  LIBCLANG_PATH=$fa_libclang
  PHP_CONFIG=$(command -v "$PHP_CONFIG")
  PHP_MODULES="\$(phplibdir)/function_autoload.la"
  PHP_SUBST([CARGO])
  PHP_SUBST([LIBCLANG_PATH])
  PHP_SUBST([PHP_CONFIG])
  PHP_ADD_MAKEFILE_FRAGMENT([$abs_srcdir/Makefile.frag], [$abs_srcdir], [$abs_builddir])
])
