# shellcheck shell=bash
# Sourced by the tests of the ways to install.

# usage: install_application PACKAGES-FOLDER REPOSITORY-TYPE URL
# Follows the manual's recipe for the plugin in a new application, installs a fresh clone of that, and enters it.
# There main.php prints how many of its two function files are loaded, of which it needs one.
install_application() {
  mkdir application
  cd application || exit
  echo '<?php function used() { return count(preg_grep("/used.php$/", get_included_files())); }' >used.php
  echo '<?php function unused() {}' >unused.php
  echo '<?php require __DIR__ . "/vendor/autoload.php"; echo used();' >main.php
  echo '{"repositories": {"packagist.org": false}, "autoload": {"files": ["used.php", "unused.php"]}}' >composer.json
  echo /vendor >.gitignore

  [[ $2 != artifact ]] || { mkdir packages && cp "$1"/composer-plugin-*.zip packages/ && rm -r "$1"; }
  composer config repositories.function-autoload "$2" "$3"
  composer config allow-plugins.function-autoload/composer-plugin true
  composer require function-autoload/composer-plugin
  git init --quiet
  git add --all
  git -c user.name=test -c user.email=test@localhost commit --quiet --message "Add the plugin"

  cd ..
  git clone --quiet application clone
  rm -rf application "${COMPOSER_HOME:?}"
  cd clone || exit
  composer install 2>&1 | tee ../install.log
  ! grep Upgrade ../install.log || die "the versions of the plugin and the extension differ"
  grep -q 'function autoload_add_function_map' vendor/function-autoload/composer-plugin/stubs/maps.php
}
