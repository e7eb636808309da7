using System.Security.Cryptography;
using System.Text;
using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Tests.Formats;

public class SigMfTests
{
    private const string Foreign = """
        { "global": { "core:datatype": "ci8", "core:num_channels": 1, "core:offset": 100, "core:trailing_bytes": 3, "core:dataset": "f.dat", "core:sample_rate": 1e6 },
          "captures": [{ "core:sample_start": 100, "core:header_bytes": 2, "core:frequency": 2e9 },
            { "core:sample_start": 101, "core:header_bytes": 1, "core:frequency": 3e9 }, { "core:sample_start": 102, "core:frequency": 2e9 }] }
        """;

    private static readonly byte[] ForeignData = [9, 9, 64, 0, 9, 1, 1, 0, 32, 7, 9, 9, 9];

    [Theory]
    [InlineData("cf32", "3F000000 BF800000", 0.5, -1)]
    [InlineData("cf64", "3FE0000000000000 BFF0000000000000", 0.5, -1)]
    [InlineData("ci32", "40000000 80000000", 0.5, -1)]
    [InlineData("ci16", "4000 8000", 0.5, -1)]
    [InlineData("ci8", "40 80", 0.5, -1)]
    [InlineData("cu32", "C0000000 00000000", 0.5, -1)]
    [InlineData("cu16", "C000 0000", 0.5, -1)]
    [InlineData("cu8", "FF 7F", 127.5 / 128, -0.5 / 128)]
    [InlineData("ri16", "C000", -0.5, 0)]
    public void Datatypes_are_read_in_both_byte_orders(string type, string bigEndianHex, double re, double im)
    {
        foreach (var order in type.EndsWith('8') ? [""] : new[] { "_be", "_le" })
        {
            var data = bigEndianHex
                .Split(' ')
                .Select(Convert.FromHexString)
                .SelectMany(part => order == "_le" ? Enumerable.Reverse(part) : part);
            Assert.InRange((Assert.Single(Read(Meta(type + order), [.. data], [])) - new Complex(re, im)).Magnitude, 0, 3e-5);
        }
    }

    [Fact]
    public void Headers_trailers_other_frequencies_and_a_cut_frame_are_left_out()
    {
        var warnings = new List<string>();
        Assert.Equal([new Complex(0.5, 0), new Complex(0, 0.25)], Read(Foreign, ForeignData, warnings));
        Assert.Collection(
            warnings,
            warning => Assert.Contains("cut short", warning),
            warning => Assert.Contains("another frequency", warning)
        );
    }

    [Fact]
    public void The_hash_covers_a_file_of_many_buffers()
    {
        var data = new byte[200_000];
        var meta = Meta("ci8", $", \"core:trailing_bytes\": 70000, \"core:sha512\": \"{Convert.ToHexStringLower(SHA512.HashData(data))}\"");
        Assert.Equal(65_000, Read(meta, data, []).Length);
        data[^1] = 1;
        Assert.Contains("core:sha512", Assert.Throws<InvalidInputException>(() => Read(meta, data, [])).Message);
    }

    [Fact]
    public void A_sample_that_is_not_finite_is_refused() =>
        Assert.Contains(
            "sample 1 ",
            Assert.Throws<InvalidInputException>(() => Read(Meta("cf32_le"), SimulatedRecording.Bytes([1, double.NaN]), [])).Message
        );

    [Theory]
    [InlineData("../a")]
    [InlineData("/a")]
    [InlineData("a/../../b")]
    [InlineData(@"..\\a")]
    [InlineData("C:a")]
    public void Names_stay_inside_the_folder(string name) =>
        Assert.All(
            [Meta("ci8", $", \"core:dataset\": \"{name}\""), $$"""{ "collection": { "core:streams": [{ "name": "{{name}}" }] } }"""],
            meta => Assert.Contains("inside the recording's folder", Assert.Throws<InvalidInputException>(() => Read(meta, [], [])).Message)
        );

    [Theory]
    [InlineData(Foreign)]
    [InlineData("""{ "collection": { "core:streams": [{ "name": "g", "hash": "00" }, ["g", "00"]] } }""")]
    public void Damaged_metadata_is_read_or_refused(string original)
    {
        string[] pieces =
        [
            "",
            "0",
            "-1",
            "1.5",
            "1e308",
            "1e999",
            "99999999999999999999",
            "null",
            "[]",
            "{}",
            "\"",
            "\\ud800",
            ",",
            "..",
            "\0",
            "true",
        ];
        var refused = 0;
        for (var seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            var at = random.Next(original.Length - 4);
            var meta = original.Remove(at, random.Next(5)).Insert(at, pieces[random.Next(pieces.Length)]);
            var error = Record.Exception(() => Assert.All(Read(meta, ForeignData, []), sample => Assert.True(Complex.IsFinite(sample))));
            Assert.True(error is null or InvalidInputException, $"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 1950);
    }

    private static string Meta(string type, string more = "") =>
        $$"""{ "global": { "core:datatype": "{{type}}"{{more}} }, "captures": [] }""";

    private static Complex[] Read(string meta, byte[] data, List<string> warnings) =>
        [
            .. SigMfRecording
                .Open("f.sigmf-meta", name => new MemoryStream(
                    name.EndsWith("-meta", StringComparison.Ordinal)
                        ? Encoding.UTF8.GetBytes(name == "f.sigmf-meta" ? meta : Foreign)
                        : data
                ))
                .Frames(warnings)
                .SelectMany(frame => frame),
        ];
}
