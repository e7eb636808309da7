namespace Beamformer.Architecture.Tests;

/// <summary>The checks themselves, on small projects whose folders all share one namespace.</summary>
public class DetectionTests
{
    private const string High = """
        namespace Shared;
        class Top { public const int Size = 1; public static int Run() => 0; }
        static class Extras { public static int Twice(this int value) => 2 * value; }
        enum Colour { Red }
        class MarkAttribute : System.Attribute;
        """;

    [Theory]
    [InlineData("Top field;", "Top")]
    [InlineData("int M() { return Top.Run(); }", "Top")]
    [InlineData("System.Func<int> f = () => Top.Run();", "Top")]
    [InlineData("const int Inlined = Top.Size;", "Top")]
    [InlineData("int M() => (int)Colour.Red;", "Colour")]
    [InlineData("int M() => 1.Twice();", "Extras")]
    [InlineData("object M() => new System.Collections.Generic.List<Top[]>();", "Top")]
    [InlineData("[Mark] int field;", "MarkAttribute")]
    public void An_upward_use_is_reported_with_its_file_and_type(string member, string type)
    {
        var project = Project(member);
        Assert.Equal(
            [$"Low/Inner/User.cs:2 uses Shared.{type} (High/Top.cs), but \"High\" is not below \"Low\"."],
            Layers.Violations(
                project,
                [
                    ["Low"],
                    ["High"],
                ]
            )
        );
        Assert.Empty(
            Layers.Violations(
                project,
                [
                    ["High"],
                    ["Low"],
                ]
            )
        );
    }

    [Fact]
    public void Folders_of_one_layer_may_not_use_each_other() =>
        Assert.Single(
            Layers.Violations(
                Project("Top field;"),
                [
                    ["High", "Low"],
                ]
            )
        );

    [Fact]
    public void A_folder_that_is_not_listed_fails_and_so_does_one_that_is_gone() =>
        Assert.Equal(
            ["Low/Inner/User.cs is in no layer; list its folder.", "Lo has no source; take it off the list."],
            Layers.Violations(
                Project(""),
                [
                    ["High"],
                    ["Lo"],
                ]
            )
        );

    [Fact]
    public void A_subfolder_may_have_a_layer_of_its_own() =>
        Assert.Single(
            Layers.Violations(
                Project("Top field;", ("Low/Other.cs", "class Other;")),
                [
                    ["Low/Inner"],
                    ["High"],
                    ["Low"],
                ]
            )
        );

    [Fact]
    public void Generated_code_is_bound_but_not_judged() =>
        Assert.Empty(
            Layers.Violations(
                Project("Made field;", ("obj/Made.g.cs", "class Made : Shared.Top;")),
                [
                    ["Low"],
                    ["High"],
                ]
            )
        );

    [Fact]
    public void A_folder_lists_the_types_of_other_assemblies_too() =>
        Assert.Contains(Project("void M() => System.Console.WriteLine();").UsesBy("Low"), use => use.Type == "System.Console");

    [Fact]
    public void Code_that_does_not_bind_and_a_misspelt_folder_fail()
    {
        Assert.NotNull(Record.Exception(() => Project("Unknown field;")));
        Assert.NotNull(Record.Exception(() => Project("").UsesBy("Lo")));
    }

    private static SourceProject Project(string member, params (string, string)[] others) =>
        new("Sample", [("High/Top.cs", High), ("Low/Inner/User.cs", $"namespace Shared;\nclass User {{ {member} }}"), .. others]);
}
