using Beamformer.Dsp.Formats;
using CsCheck;

namespace Beamformer.Dsp.Tests.Formats;

public class NumberListTests
{
    [Theory]
    [InlineData("0-3,40,42", new[] { 0, 1, 2, 3, 40, 42 })]
    [InlineData(" 5 - 3 , 91", new[] { 5, 4, 3, 91 })]
    [InlineData("1–2", new[] { 1, 2 })]
    public void Keeps_the_order_written(string text, int[] numbers) => Assert.Equal(numbers, NumberList.Parse(text, 91, "elements"));

    [Theory]
    [InlineData("", "not a list")]
    [InlineData("1,,2", "not a list")]
    [InlineData("-1", "not a list")]
    [InlineData("1-2-3", "not a list")]
    [InlineData("1.5", "not a list")]
    [InlineData("0-92", "0 to 91")]
    public void Refuses(string text, string words) => AssertRefused("elements", words, () => NumberList.Parse(text, 91, "elements"));

    [Fact]
    public void Reads_back_what_it_writes() =>
        Gen.Int[0, 15].ArrayUnique[1, 8].ForAll(numbers => Assert.Equal(numbers, NumberList.Parse(NumberList.Format(numbers), 15, "")));

    [Fact]
    public void Joins_runs_and_cuts_long_lists()
    {
        Assert.Equal("0-2,7", NumberList.Format([0, 1, 2, 7]));
        Assert.EndsWith(",20,22,…", NumberList.Format(Enumerable.Range(0, 40).Select(i => 2 * i)), StringComparison.Ordinal);
    }
}
