<?php

declare(strict_types=1);

namespace App\Http\Controllers;

use App\Models\Book;
use Illuminate\Contracts\View\View;

final class BookController
{
    public function index(): View
    {
        return view('books', ['books' => Book::with('author')->orderBy('title')->paginate(15)]);
    }
}
