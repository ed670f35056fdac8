<?php

namespace Tests;

use PhpParser\{Lexer, Node, NodeFinder, NodeTraverser, NodeVisitor, ParserFactory};

require_once '/usr/share/php/PhpParser/autoload.php';

/** Writes a prefix before each name that PHP would look for in two places. PHP-Parser says which those are. */
final class Qualifier
{
    /** Null for a file that declares a function or a constant, or has no such name. */
    public static function qualify($code, $prefix)
    {
        $lexer = new Lexer(['usedAttributes' => ['startFilePos']]);
        $traverser = new NodeTraverser();
        $traverser->addVisitor(new NodeVisitor\NameResolver());
        $tree = $traverser->traverse((new ParserFactory())->create(ParserFactory::ONLY_PHP7, $lexer)->parse($code));

        $finder = new NodeFinder();
        if ($finder->findFirst($tree, fn ($n) => $n instanceof Node\Stmt\Function_ || $n instanceof Node\Stmt\Const_)) {
            return null;
        }
        $isAmbiguous = fn ($node) => $node instanceof Node\Name && $node->hasAttribute('namespacedName')
            && !in_array($node->toLowerString(), ['true', 'false', 'null']);
        $offsets = array_map(fn ($name) => $name->getStartFilePos(), $finder->find($tree, $isAmbiguous));
        rsort($offsets);
        foreach ($offsets as $offset) {
            $code = substr_replace($code, $prefix, $offset, 0);
        }
        return $offsets ? $code : null;
    }
}
