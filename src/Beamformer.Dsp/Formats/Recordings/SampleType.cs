using System.Buffers.Binary;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Recordings;

/// <summary>A SigMF datatype. Integers are scaled to a full scale of 1, and unsigned ones sit about mid-scale.</summary>
internal sealed partial record SampleType(string Name, bool IsComplex, char Kind, int PartBytes, bool IsBigEndian)
{
    public int Bytes => IsComplex ? 2 * PartBytes : PartBytes;

    public static SampleType Parse(string name, string place)
    {
        Require.That(
            Pattern().IsMatch(name),
            place,
            $"core:datatype {Spelling.Quoted(name)} is not a SigMF datatype; write it like cf32_le, ci16_be or cu8."
        );
        return new SampleType(
            name,
            name[0] == 'c',
            name[1],
            name[2] switch
            {
                '8' => 1,
                '1' => 2,
                '3' => 4,
                _ => 8,
            },
            name.EndsWith("_be", StringComparison.Ordinal)
        );
    }

    public Complex Decode(ReadOnlySpan<byte> bytes) => new(Part(bytes), IsComplex ? Part(bytes[PartBytes..]) : 0);

    [GeneratedRegex(@"^[cr]((f32|f64|[iu]16|[iu]32)_[lb]e|[iu]8(_[lb]e)?)\z")]
    private static partial Regex Pattern();

    private double Part(ReadOnlySpan<byte> bytes)
    {
        var bits = PartBytes switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        var spareBits = 64 - (8 * PartBytes);
        bits = IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> spareBits : bits;
        double half = 1UL << (63 - spareBits);
        return Kind switch
        {
            'f' => PartBytes == 4 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits),
            'i' => ((long)(bits << spareBits) >> spareBits) / half,
            _ => (bits + 0.5 - half) / half,
        };
    }
}
