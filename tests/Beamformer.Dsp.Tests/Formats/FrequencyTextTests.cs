using System.Globalization;
using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Tests.Formats;

/// <summary>Every case runs under a locale with decimal commas.</summary>
public sealed class FrequencyTextTests : IDisposable
{
    private readonly CultureInfo _original = CultureInfo.CurrentCulture;

    // Built by hand, because a machine without ICU has no named cultures.
    public FrequencyTextTests() =>
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };

    public void Dispose() => CultureInfo.CurrentCulture = _original;

    [Theory]
    [InlineData("2.2GHz", 2.2e9)]
    [InlineData("2,2 ghz", 2.2e9)]
    [InlineData(" 2400 MHz ", 2.4e9)]
    [InlineData("2.400GHz", 2.4e9)]
    [InlineData("2.4E9", 2.4e9)]
    [InlineData("1e3k", 1e6)]
    [InlineData(".5G", 5e8)]
    [InlineData("50Hz", 50)]
    public void Reads_exactly(string text, double frequencyHz) => Assert.Equal(frequencyHz, FrequencyText.Parse(text, "f"));

    [Theory]
    [InlineData("", "not a frequency")]
    [InlineData("NaN", "not a frequency")]
    [InlineData("2.4 GHzz", "not a frequency")]
    [InlineData("2\n4", "\"2?4\" is not a frequency")]
    [InlineData("2,400 MHz", "could mean 2400 or 2.400")]
    [InlineData("-1.5GHz", "not positive")]
    [InlineData("1e999", "not a finite")]
    public void Refuses(string text, string words) => AssertRefused("f", words, () => FrequencyText.Parse(text, "f"));

    [Theory]
    [InlineData(2.45e9, 12, "2.45 GHz")]
    [InlineData(433.92e6, 12, "433.92 MHz")]
    [InlineData(1500, 12, "1.5 kHz")]
    [InlineData(2.4, 12, "2.4 Hz")]
    [InlineData(999.7e6, 3, "1 GHz")]
    public void Writes_with_a_point(double frequencyHz, int digits, string text) =>
        Assert.Equal(text, FrequencyText.Format(frequencyHz, digits));

    [Fact]
    public void Plain_numbers_ignore_the_locale_too()
    {
        Assert.Equal([12.5, 12.5, -3], new[] { "12.5", " 12,5", "−3" }.Select(text => NumberText.Parse(text, "n")));
        Assert.Equal(["0.1", "0"], new[] { 0.1, -0.0 }.Select(NumberText.Format));
        AssertRefused("n", "could mean", () => NumberText.Parse("−1,200", "n"));
        AssertRefused("n", "not a number", () => NumberText.Parse("ten", "n"));
    }
}
