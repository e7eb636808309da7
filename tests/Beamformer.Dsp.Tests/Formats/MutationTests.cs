using System.Text;
using Beamformer.Dsp.Formats;
using static Beamformer.Dsp.Tests.Formats.SampleFiles;

namespace Beamformer.Dsp.Tests.Formats;

public class MutationTests
{
    private static readonly string[] Pieces =
    [
        "",
        " ",
        "\n",
        "-",
        ",",
        ";",
        "\"",
        "#",
        "!",
        "[",
        "]",
        "(",
        "//",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "1e999",
        "NaN",
        "2147483648",
        "99999",
        "é",
        "\0",
        "R",
        "\n\n0 0\n",
    ];

    [Theory]
    [InlineData("csv")]
    [InlineData("csv in dB")]
    [InlineData("hfss report")]
    [InlineData("cst linear gain")]
    [InlineData("ffd")]
    [InlineData("ffs")]
    [InlineData("ffe")]
    [InlineData("nec")]
    public void A_damaged_pattern_is_finite_or_refused(string format) =>
        Mutate(format, stream =>
            PatternFile.Read(stream, "f").ToPattern().At(0, Direction.FromAngles(40, 50)) is var (eTheta, ePhi) ? [eTheta, ePhi] : []
        );

    [Theory]
    [InlineData("touchstone 1", "f.s2p")]
    [InlineData("touchstone 1", "f")]
    [InlineData("touchstone 2", "f.ts")]
    public void A_damaged_network_is_finite_or_refused(string format, string name) =>
        Mutate(format, stream => Touchstone.Read(stream, name).Parameters.At(1.5e9).Cast<Complex>());

    [Theory]
    [InlineData("positions")]
    [InlineData("angles")]
    [InlineData("design")]
    public void Damaged_positions_are_finite_or_refused(string format) =>
        Mutate(format, stream => PositionsFile.Read(stream, "f", 1).Select(position => (Complex)position.Length));

    [Fact]
    public void A_damaged_state_table_is_finite_or_refused() =>
        Mutate("states", stream =>
            StateTableFile.ReadTable(stream, "f").ToTable() is var table
                ? Enumerable.Range(0, table.Count).Select(state => table.Response(state, 1.5e9))
                : []
        );

    private static void Mutate(string format, Func<Stream, IEnumerable<Complex>> read)
    {
        var (original, refused) = (Named(format), 0);
        Assert.NotEmpty(read(StreamOf(original)));
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var text = new StringBuilder(original);
            for (var edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
            {
                // Half of the edits fall on the header, where most of the decisions are made.
                var at = random.Next(random.Next(2) == 0 ? Math.Min(text.Length, 400) : text.Length);
                var length = Math.Min(
                    text.Length - at,
                    random.Next(8) switch
                    {
                        0 => text.Length,
                        1 => 80,
                        2 or 3 => 0,
                        _ => random.Next(1, 5),
                    }
                );
                var piece =
                    random.Next(8) == 0 ? text.ToString(at, length) + text.ToString(at, length) : Pieces[random.Next(Pieces.Length)];
                text.Remove(at, length).Insert(at, piece);
            }

            var error = Record.Exception(() => Assert.All(read(StreamOf(text.ToString())), value => Assert.True(Complex.IsFinite(value))));
            Assert.True(
                error is null || (error is InvalidInputException { Place: var place } && place.StartsWith('f')),
                $"Seed {seed}: {error}"
            );
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 599);
    }
}
