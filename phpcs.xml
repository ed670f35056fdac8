<?xml version="1.0"?>
<ruleset name="function_autoload">
    <file>bench</file>
    <file>composer-plugin</file>
    <file>examples</file>
    <file>stubs</file>
    <file>tests</file>
    <exclude-pattern>*/vendor/*</exclude-pattern>
    <exclude-pattern>*/composer-plugin/stubs/*</exclude-pattern>
    <exclude-pattern>*.blade.php</exclude-pattern>
    <arg name="extensions" value="php,phpt/php"/>
    <rule ref="PSR12"/>

    <!-- A test, an example or a workload is one script that declares things and runs them. -->
    <rule ref="PSR1.Files.SideEffects">
        <exclude-pattern>/(tests|examples|workloads)/</exclude-pattern>
    </rule>
    <rule ref="PSR1.Classes.ClassDeclaration">
        <exclude-pattern>/(tests|workloads)/</exclude-pattern>
    </rule>
    <!-- A phpt file starts with its own sections, and ends with output, whose lines cannot be wrapped. -->
    <rule ref="Generic.Files.LineLength">
        <exclude-pattern>*.phpt</exclude-pattern>
    </rule>
    <rule ref="PSR12.Files.FileHeader">
        <exclude-pattern>*.phpt</exclude-pattern>
    </rule>
    <!-- phpcs takes `fn () { ... }` for a call, and its body for no block. -->
    <rule ref="Generic.WhiteSpace.ScopeIndent">
        <exclude-pattern>/tests/language/scope/</exclude-pattern>
    </rule>
    <rule ref="PSR2.Methods.FunctionCallSignature">
        <exclude-pattern>/tests/language/scope/</exclude-pattern>
    </rule>
    <rule ref="PSR12.Operators.OperatorSpacing">
        <exclude-pattern>/tests/language/scope/</exclude-pattern>
    </rule>
</ruleset>
