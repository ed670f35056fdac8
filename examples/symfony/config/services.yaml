framework:
    secret: example
    form: true
    translator: true
    validation: true

services:
    App\:
        resource: ../src/
        autowire: true
        autoconfigure: true
