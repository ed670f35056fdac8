<?php

declare(strict_types=1);

namespace App\Controller;

use App\Form\OrderType;
use Symfony\Bundle\FrameworkBundle\Controller\AbstractController;
use Symfony\Component\HttpFoundation\Response;
use Symfony\Component\Routing\Attribute\Route;

final class OrderController extends AbstractController
{
    /** Shows a form that has been filled in, with what is wrong in it. */
    #[Route('/orders/{quantity}', name: 'order')]
    public function check(string $quantity): Response
    {
        $form = $this->createForm(OrderType::class);
        $form->submit(['name' => '', 'quantity' => $quantity, 'delivery' => 'post']);
        return $this->render('order.html.twig', ['form' => $form->createView()]);
    }
}
