namespace Beamformer.Dsp.Vectors;

/// <summary>One double, so that a formula that is written for vectors serves a single value too.</summary>
internal readonly struct SingleLane(double value) : ILanes<SingleLane, double>
{
    private readonly double _value = value;

    public static int Count => 1;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(_value);

    public static SingleLane operator +(SingleLane a, SingleLane b) => new(a._value + b._value);

    public static SingleLane operator -(SingleLane a, SingleLane b) => new(a._value - b._value);

    public static SingleLane operator *(SingleLane a, SingleLane b) => new(a._value * b._value);

    public static SingleLane operator /(SingleLane a, SingleLane b) => new(a._value / b._value);

    public static SingleLane operator &(SingleLane a, SingleLane b) => OfBits(a.Bits & b.Bits);

    public static SingleLane operator |(SingleLane a, SingleLane b) => OfBits(a.Bits | b.Bits);

    public static SingleLane operator ^(SingleLane a, SingleLane b) => OfBits(a.Bits ^ b.Bits);

    public static SingleLane operator <<(SingleLane a, int bits) => OfHalves((uint)(a.Bits >> 32) << bits, (uint)a.Bits << bits);

    public static SingleLane operator >>>(SingleLane a, int bits) => OfHalves((uint)(a.Bits >> 32) >> bits, (uint)a.Bits >> bits);

    public static SingleLane All(double value) => new(value);

    public static SingleLane FromIntegers(SingleLane a) =>
        OfHalves(BitConverter.SingleToUInt32Bits((int)(a.Bits >> 32)), BitConverter.SingleToUInt32Bits((int)a.Bits));

    public static SingleLane Load(ReadOnlySpan<double> values, int start) => new(values[start]);

    public static SingleLane MulAdd(SingleLane a, SingleLane b, SingleLane c) => (a * b) + c;

    public static SingleLane Min(SingleLane a, SingleLane b) => new(Math.Min(a._value, b._value));

    public static SingleLane Max(SingleLane a, SingleLane b) => new(Math.Max(a._value, b._value));

    public static SingleLane Sqrt(SingleLane a) => new(Math.Sqrt(a._value));

    public static SingleLane IfLess(SingleLane a, SingleLane b, SingleLane then, SingleLane otherwise) =>
        a._value < b._value ? then : otherwise;

    public void Store(Span<double> values, int start) => values[start] = _value;

    public double Sum() => _value;

    private static SingleLane OfBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));

    private static SingleLane OfHalves(uint high, uint low) => OfBits(((ulong)high << 32) | low);
}
