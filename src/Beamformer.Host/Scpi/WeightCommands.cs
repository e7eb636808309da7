using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Beamformer.Dsp;

namespace Beamformer.Host.Scpi;

/// <summary>Weights as re, im pairs in element order, and the FORMat subsystem that says how they are written.</summary>
internal static class WeightCommands
{
    private static readonly Choices<bool> IsReal = new(("REAL", true), ("ASCii", false));
    private static readonly Quantity Part = new("V", -Limits.MaxFileMagnitude, Limits.MaxFileMagnitude);

    public static CommandTable AddWeights(this CommandTable table)
    {
        table.Command("FORMat[:DATA]", 1, 2, call =>
        {
            var bits =
                !IsReal.Read(call[0]) ? 0
                : call.Parameters is [_, var size] ? Quantity.Count(32, 64, 64).ReadWhole(size)
                : 64;
            return bits is 0 or 32 or 64
                ? call.Instrument.Prefer(now => now with { RealBits = bits })
                : throw new ScpiException(ScpiError.IllegalParameterValue, "use 32 or 64 bits.");
        });
        table.Query("FORMat[:DATA]", call => call.Instrument.Preferences.RealBits is > 0 and var bits ? $"REAL,{Replies.Of(bits)}" : "ASC");
        table.Choice(
            "FORMat:BORDer",
            new Choices<bool>(("NORMal", false), ("SWAPped", true)),
            call => call.Instrument.Preferences.IsSwapped,
            (call, isSwapped) => call.Instrument.Prefer(now => now with { IsSwapped = isSwapped })
        );

        table.Command("[SOURce:]WEIGhts[:DATA]", 1, 2 * Limits.MaxPositions, call =>
            call.Instrument.SetWeightsAsync(call.Caller, Read(call))
        );
        table.SlowBinaryQuery("[SOURce:]WEIGhts[:DATA]", WriteWeightsAsync);
        table.BinaryQuery("[SOURce:]WEIGhts:LATChed", call =>
            Write(call.Snapshot.LatchedDrives(call.Command.FrequencyHz), call.Instrument.Preferences)
        );
        return table;
    }

    private static async Task<byte[]> WriteWeightsAsync(Call call)
    {
        var weights = call.Instrument.BareWeights ?? await call.Instrument.DescribeAsync(call.Caller, beam => beam.Weights);
        return Write(weights, call.Instrument.Preferences);
    }

    private static byte[] Write(IEnumerable<Complex> weights, Preferences format)
    {
        double[] parts = [.. weights.SelectMany(weight => new[] { weight.Real, weight.Imaginary })];
        return format.RealBits switch
        {
            0 => Encoding.ASCII.GetBytes(Replies.List(parts.Cast<double?>())),
            32 => Replies.Block(
                Reordered(MemoryMarshal.AsBytes<float>(Array.ConvertAll(parts, part => (float)part)), sizeof(float), format)
            ),
            _ => Replies.Block(Reordered(MemoryMarshal.AsBytes<double>(parts), sizeof(double), format)),
        };
    }

    private static Complex[] Read(Call call)
    {
        var (count, format) = (2 * call.Setup.Array.Count, call.Instrument.Preferences);
        var size = format.RealBits == 32 ? sizeof(float) : sizeof(double);
        double[] parts = call.Parameters switch
        {
            [BlockParameter { Bytes: var bytes }] when bytes.Length != count * size => throw new ScpiException(
                ScpiError.InvalidBlockData,
                $"it has {Replies.Of(bytes.Length)} bytes; send {Replies.Of(count)} numbers of {Replies.Of(size)} bytes, re and im for each element."
            ),
            [BlockParameter block] when size == sizeof(float) => Array.ConvertAll(
                MemoryMarshal.Cast<byte, float>(Reordered(block.Bytes.Span, size, format)).ToArray(),
                part => (double)part
            ),
            [BlockParameter block] => MemoryMarshal.Cast<byte, double>(Reordered(block.Bytes.Span, size, format)).ToArray(),
            var listed when listed.Count == count => [.. listed.Select(Part.Read)],
            var listed => throw new ScpiException(
                listed.Count < count ? ScpiError.MissingParameter : ScpiError.ParameterNotAllowed,
                $"send a block, or {Replies.Of(count)} numbers: re and im for each element."
            ),
        };
        return parts.All(part => Math.Abs(part) <= Part.Max)
            ? [.. parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))]
            : throw new ScpiException(ScpiError.DataOutOfRange, "a weight is not a number, or is huge; check FORMat:BORDer.");
    }

    /// <summary>Between this machine's byte order and the wire's, either way.</summary>
    private static byte[] Reordered(ReadOnlySpan<byte> numbers, int size, Preferences format)
    {
        var bytes = numbers.ToArray();
        for (var at = 0; format.IsSwapped != BitConverter.IsLittleEndian && at < bytes.Length; at += size)
        {
            Array.Reverse(bytes, at, size);
        }

        return bytes;
    }
}
