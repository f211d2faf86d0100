using System.Diagnostics.CodeAnalysis;

namespace LongRun.Engine.Randomness;

/// <summary>
/// A few doubles worked on at once. Kernels are written once against this and compiled for each width.
/// Every operation is exact or rounds as IEEE 754 demands, and none is fused, so all widths agree bit for bit.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    static abstract T OfBits(ulong bits);

    static abstract unsafe T Load(double* source);

    /// <summary>Loads two adjacent doubles for each lane. Addresses past the last lane are not read.</summary>
    static abstract unsafe (T First, T Second) LoadPairs(double* a, double* b, double* c, double* d, double* e, double* f, double* g, double* h);

    unsafe void Store(double* target);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T bits, int count);

    static abstract T operator >>>(T bits, int count);

    /// <summary>One instruction, where the processor has it.</summary>
    static abstract T Xor(T first, T second, T third);

    static abstract T RotateLeft(T bits, [ConstantExpected] byte count);

    /// <summary>Adds the lanes as 64-bit integers.</summary>
    static abstract T AddBits(T left, T right);

    /// <summary>Chooses, lane by lane, on the sign bit of <paramref name="sign"/>.</summary>
    static abstract T IfNegative(T sign, T then, T otherwise);
}
