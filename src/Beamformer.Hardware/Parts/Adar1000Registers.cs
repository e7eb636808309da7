using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>The ADAR1000's addresses, and the values that more than one job writes to them.</summary>
internal static class Adar1000Registers
{
    public const int Interface = 0x000;
    public const int Scratchpad = 0x00A;
    public const int Load = 0x028;
    public const int PaBiasOn = 0x029;
    public const int LnaBiasOn = 0x02D;
    public const int RxEnables = 0x02E;
    public const int TxEnables = 0x02F;
    public const int BiasControl = 0x030;
    public const int Switch = 0x031;
    public const int AdcControl = 0x032;
    public const int AdcResult = 0x033;
    public const int RxLnaBias = 0x034;
    public const int RxBias = 0x035;
    public const int TxBias = 0x036;
    public const int TxDriverBias = 0x037;
    public const int Memory = 0x038;
    public const int PaBiasOff = 0x046;
    public const int LnaBiasOff = 0x04A;
    public const int RegulatorTrim = 0x400;
    public const int RegulatorTrimSelect = 0x401;

    /// <summary>Added to an address, in place of a chip.</summary>
    public const int Broadcast = 0x0800;
    public const int Read = 0x8000;

    /// <summary>For <see cref="Memory"/>: a load takes the gain and phase registers.</summary>
    public const byte BeamFromRegisters = 0x60;

    /// <summary>For <see cref="Memory"/>: a load takes the position last fetched.</summary>
    public const byte BeamFromRam = 0x20;

    /// <summary>A path's block of registers is four gains, and then four pairs of I and Q.</summary>
    public const int BeamBytes = 12;

    public static int OfChip(int chip, int register) => (chip << 13) | register;

    public static int Beam(SignalPath path) => path == SignalPath.Transmit ? 0x01C : 0x010;

    public static int RamPosition(SignalPath path) => path == SignalPath.Transmit ? 0x03A : 0x039;

    public static int Ram(SignalPath path, int position, int channel) =>
        (path == SignalPath.Transmit ? 0x1800 : 0x1000) + (16 * position) + (4 * channel);

    public static byte LoadValue(SignalPath path) => (byte)(path == SignalPath.Transmit ? 0x02 : 0x01);

    /// <summary>With no path, an external switch rests on its receive side.</summary>
    public static byte SwitchValue(SignalPath? path, Adar1000Settings board) =>
        (byte)(
            (board.SwitchDriver ? (board.SwitchSenseBit << 7) | 0x10 : 0)
            | path switch
            {
                SignalPath.Transmit => 0x42,
                SignalPath.Receive => 0x20,
                _ => 0,
            }
        );

    /// <summary>Turns on a path's common blocks and its first channels. Channel 0 is the highest bit.</summary>
    public static byte EnablesValue(int channels) => (byte)((0x78 & ~(0x7F >> channels)) | 0x07);
}
