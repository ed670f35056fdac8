@extends('layout')

@section('title', __('Books'))

@section('content')
    <table>
        @foreach ($books as $book)
            <tr @class(['sold-out' => !$book->in_stock])>
                <td>{{ Str::limit($book->title, 20) }}</td>
                <td>{{ $book->author->name }}</td>
                <td>{{ $book->published_on->format('j M Y') }}</td>
            </tr>
        @endforeach
    </table>
    {{ $books->links() }}
@endsection
