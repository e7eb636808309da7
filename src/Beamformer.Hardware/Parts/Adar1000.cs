using System.Diagnostics.CodeAnalysis;
using Beamformer.Dsp;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// Analog Devices' four-channel beamformer for 8 to 16 GHz. In time order, MSB first:
/// <code>
/// read | chip (2) | register (13) | data (8) | data for the next register …
///    0 |  0 0 0 1 | register (11) | data (8)      a write to every chip on the select
/// </code>
/// Gains and phases wait in their registers until a load.
/// </summary>
internal sealed class Adar1000 : Part
{
    public const int ChipsPerSelect = 4;
    public const int ChannelsPerChip = 4;

    [SetsRequiredMembers]
    private Adar1000()
    {
        Name = "adar1000";
        PhaseStates = PhaseSteps(7);
        LossStates = Adar1000Tables.LossStates;
        PhaseSign = PhaseSign.Lead;
        RatedBand = new FrequencyBand(8e9, 16e9);
        MaxClockHz = 25e6;
        BankKeys = ["txLoadPin", "rxLoadPin", "readback", "adar1000"];
    }

    public static Part Part { get; } = new Adar1000();

    public override int? ElementsPerSelect => ChipsPerSelect * ChannelsPerChip;
}
