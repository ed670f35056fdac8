<!DOCTYPE html>
<html lang="{{ app()->getLocale() }}">
<head><title>@yield('title') - {{ config('app.name') }}</title></head>
<body>
<nav><a href="{{ route('books') }}">{{ __('Books') }}</a></nav>
<main>@yield('content')</main>
</body>
</html>
